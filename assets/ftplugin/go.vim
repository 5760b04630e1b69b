call vigrid#ftplugin#set({
      \ 'commentstring': '// %s',
      \ 'comments': 's1:/*,mb:*,ex:*/,:///,://!,://',
      \ 'formatoptions': 'croqlj',
      \ 'expandtab': 0,
      \ 'shiftwidth': 0,
      \ 'softtabstop': 0,
      \ })
