" Colours for XML.
syntax region xmlTag start=/<[/?!]\=/ end=/>/ contains=xmlName,xmlAttribute,String
syntax match xmlName contained /\%(<[/?!]\=\)\@2<=[[:alnum:]:_.-]\+/
syntax match xmlAttribute contained /\s[[:alnum:]:_.-]\+/
syntax region String contained start=/\z(["']\)/ end=/\z1/
syntax match SpecialChar /&#\=\w\+;/
syntax region Constant start=/<!\[CDATA\[/ end=/]]>/
call vigrid#syntax#comments('', ['<!--', '-->'])
highlight default link xmlTag Delimiter
highlight default link xmlName Statement
highlight default link xmlAttribute Type
