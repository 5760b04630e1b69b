" Colours for TOML.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"'], ['"""'])
call vigrid#syntax#comments('#')
syntax region String oneline start=/'/ end=/'/
syntax region String start=/'\{3}/ end=/'\{3}/
syntax keyword Boolean true false
syntax keyword Float inf nan
syntax match Constant /\d\{4}-\d\d-\d\d\%([T ]\d\d:[0-9:.Z+-]*\)\=/
syntax match Identifier /[[:alnum:]_.-]\+\ze\s*=/
syntax match Title /^\s*\[\[\=[^],]*]]\=\ze\s*\%(#.*\)\=$/
