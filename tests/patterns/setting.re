(?x)
(?<key>\w+)  # a name
= (?<value>\d+)  # and a number
