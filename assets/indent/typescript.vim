runtime! indent/javascript.vim
