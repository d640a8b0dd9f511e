beside the call
