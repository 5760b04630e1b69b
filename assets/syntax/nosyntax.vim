" :syntax off
augroup syntaxload
  autocmd! Syntax * syntax clear
  doautoall syntaxload Syntax
  autocmd!
augroup END
augroup syntaxset
  autocmd!
augroup END
unlet! g:syntax_on g:syntax_manual
