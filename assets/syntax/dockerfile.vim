" Colours for Dockerfiles.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#comments('^\s*#')
call vigrid#syntax#strings(['"', "'"])
syntax match Keyword /\c^\s*\%(onbuild\s\+\)\=\%(add\|arg\|cmd\|copy\|entrypoint\|env\|expose\|from\|healthcheck\)\>/
syntax match Keyword /\c^\s*\%(onbuild\s\+\)\=\%(label\|maintainer\|run\|shell\|stopsignal\|user\|volume\|workdir\)\>/
syntax keyword Keyword AS
syntax match Special /\s\@1<=--\a[[:alnum:]-]*\|\\$/
syntax match Operator /&&\|||\||/
syntax match dockerfileVariable /\$\%(\h\w*\|{[^}]*}\)/
syntax cluster inString add=dockerfileVariable
syntax match PreProc /^#\s*\%(syntax\|escape\)=.*/
call vigrid#syntax#link({'Identifier': 'dockerfileVariable'})
