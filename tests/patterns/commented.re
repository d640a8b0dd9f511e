# a date
\d{4}   # year
-\d{2}  # month
