call vigrid#ftplugin#set({
      \ 'commentstring': '<!-- %s -->',
      \ 'comments': 'fb:*,fb:-,fb:+,n:>',
      \ 'formatoptions': 'tcqlnj',
      \ 'autoindent': 1,
      \ })
