call vigrid#ftplugin#set({
      \ 'commentstring': '# %s',
      \ 'comments': 'b:#',
      \ 'formatoptions': 'croqlj',
      \ 'expandtab': 1,
      \ 'shiftwidth': 2,
      \ 'softtabstop': 2,
      \ })
