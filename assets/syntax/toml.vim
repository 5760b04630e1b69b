" Colours for TOML.
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"'], ['"""'])
syntax keyword Constant true false inf nan
syntax match String /'[^']*'/
syntax region String start=/'''/ end=/'''/
syntax match Identifier /[[:alnum:]_.-]\+\ze\s*=/
syntax match Title /^\s*\[.*]\ze\s*\%(#.*\)\=$/
call vigrid#syntax#comments('#')
