call vigrid#ftplugin#set({
      \ 'commentstring': '; %s',
      \ 'comments': ':;;;,:;;,:;',
      \ 'formatoptions': 'croqlj',
      \ 'lisp': 1,
      \ 'autoindent': 1,
      \ 'expandtab': 1,
      \ })
