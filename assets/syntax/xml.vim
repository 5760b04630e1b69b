" Colours for XML.
if exists('b:current_syntax')
  finish
endif
syntax spell toplevel
syntax region xmlTag matchgroup=Statement start=+</\=\h[[:alnum:]_:.-]*+ end=+/\=>+ contains=xmlAttribute,xmlValue
syntax match xmlAttribute contained /\h[[:alnum:]_:.-]*/
syntax region xmlValue contained start=/\z(["']\)/ end=/\z1/ contains=xmlEntity
syntax match xmlEntity /&#\=\w\+;/
syntax region PreProc start=/<?/ end=/?>/ contains=xmlValue
syntax region PreProc start=/<!\a/ end=/[>[]/ contains=xmlValue
syntax region String matchgroup=PreProc start=/<!\[CDATA\[/ end=/]]>/
call vigrid#syntax#comments('', ['<!--', '-->'])
call vigrid#syntax#link({'Identifier': 'xmlAttribute', 'String': 'xmlValue', 'SpecialChar': 'xmlEntity'})
