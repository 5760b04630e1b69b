if exists('b:did_indent')
  finish
endif

function s:Indent(line) abort
  let start = a:line - 1
  while start > 1 && getline(start - 1) =~ '\\$'
    let start -= 1
  endwhile
  let rule = '^[^=\t#]*:\%([^=]\|$\)'
  if getline(a:line - 1) =~ '\\$'
    return indent(start) + &tabstop
  elseif getline(a:line) =~ '^[^[:blank:]:=]\+\%(:\|\s*[:+?]\==\)\|^\%(ifn\=\%(eq\|def\)\|else\|endif\)\>'
    return 0
  endif
  return getline(start) =~ rule ? &tabstop : max([0, indent(start)])
endfunction

call vigrid#indent#by()
setlocal indentexpr=s:Indent(v:lnum) indentkeys=o,O,!^F
