" Colours for makefiles.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#comments('\\\@1<!#')
syntax match Function /^[^\t#=:][^#=:]*\ze::\=\%([^=]\|$\)/ contains=makeVariable
syntax match Special /^\.\u[[:upper:]_]*\ze\s*:/
syntax match Identifier /^ *\%(export\s\+\|override\s\+\)\=\zs[[:alnum:]_.-]\+\ze\s*[:+?!]*=/
syntax match PreProc /^ *\%(-\=include\|ifn\=eq\|ifn\=def\|else\|endif\|define\|endef\|unexport\|vpath\)\>/
syntax match Special /^\t\zs[@+-]\+/
syntax match Special /\\$/
syntax match makeVariable /\$[^({]/
syntax region makeVariable start=/\$(/ end=/)\|\\\@1<!$/ contains=makeVariable,makeFunction
syntax region makeVariable start=/\${/ end=/}\|\\\@1<!$/ contains=makeVariable,makeFunction
syntax match makeFunction contained /[({]\@1<=[a-z-]\+\ze\s/
syntax region String oneline start=/\z(["']\)/ skip=/\\./ end=/\z1/ contains=makeVariable
call vigrid#syntax#link({'Identifier': 'makeVariable', 'Statement': 'makeFunction'})
