" :syntax manual, after which setting 'syntax' colours a buffer.
let g:syntax_on = 1
let g:syntax_manual = 1

function! s:Load(names)
  syntax clear
  let names = a:names ==# 'ON' ? &filetype : a:names ==# 'OFF' ? '' : a:names
  for name in split(names, '\.')
    execute 'runtime!' 'syntax/' .. name .. '.vim' 'syntax/' .. name .. '/*.vim'
    let b:current_syntax = name
  endfor
endfunction

augroup syntaxload
  autocmd! Syntax * call s:Load(expand('<amatch>'))
augroup END
augroup syntaxset
  autocmd!
augroup END
