" Colours for Make.
syntax match Function /^[^[:blank:]#:=][^#:=]*\ze:\%([^=]\|$\)/
syntax match Identifier /^\s*\h\w*\ze\s*[:+?!]\==\|\$[@<^*?%]/
syntax region Identifier start=/\$(/ end=/)/ oneline contains=Identifier
syntax match PreProc /^ *\%(-\=include\|ifn\=eq\|ifn\=def\|else\|endif\|define\|endef\|export\|override\)\>/
call vigrid#syntax#strings(['"', "'"])
call vigrid#syntax#comments('#')
