" :filetype off
unlet! g:did_load_filetypes
silent! autocmd! filetypedetect
