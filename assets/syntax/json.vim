" Colours for JSON.
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"'])
syntax keyword Constant true false null
syntax match Label /"\%([^"\\]\|\\.\)*"\ze\s*:/
