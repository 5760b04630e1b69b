" :filetype indent off
unlet! g:did_indent_on
silent! autocmd! filetypeindent
