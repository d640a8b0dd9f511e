beside the macro
