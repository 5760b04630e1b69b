" :filetype plugin off
unlet! g:did_load_ftplugin
silent! autocmd! filetypeplugin
