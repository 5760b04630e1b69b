" :syntax on
runtime syntax/manual.vim
augroup syntaxset
  autocmd! FileType * execute 'set syntax=' .. expand('<amatch>')
augroup END
unlet g:syntax_manual
if !exists('g:did_load_filetypes')
  filetype on
  doautoall filetypedetect BufRead
endif
doautoall syntaxset FileType
