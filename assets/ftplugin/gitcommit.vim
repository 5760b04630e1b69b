call vigrid#ftplugin#set({
      \ 'commentstring': '# %s',
      \ 'comments': 'b:#,fb:-,fb:*',
      \ 'formatoptions': 'tqlnj',
      \ 'textwidth': 72,
      \ 'modeline': 0,
      \ })
