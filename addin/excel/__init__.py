"""Excel for Windows: the add-in file, its way into Python through xlwings, its buttons and its installation."""
