call vigrid#ftplugin#set({
      \ 'commentstring': '# %s',
      \ 'comments': 'b:#',
      \ 'formatoptions': 'croqlj',
      \ 'expandtab': 0,
      \ 'shiftwidth': 0,
      \ 'softtabstop': 0,
      \ })
