" :filetype indent on
if exists('g:did_indent_on')
  finish
endif
let g:did_indent_on = 1

function s:Load(types)
  execute get(b:, 'undo_indent', '')
  unlet! b:undo_indent b:did_indent
  for type in split(a:types, '\.')
    execute 'runtime!' 'indent/' .. type .. '.vim'
  endfor
endfunction

augroup filetypeindent
  autocmd FileType * call s:Load(expand('<amatch>'))
augroup END
