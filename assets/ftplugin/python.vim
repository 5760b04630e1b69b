call vigrid#ftplugin#set({
      \ 'commentstring': '# %s',
      \ 'comments': 'b:#',
      \ 'formatoptions': 'croqlj',
      \ 'suffixesadd': '.py',
      \ 'expandtab': 1,
      \ 'shiftwidth': 4,
      \ 'softtabstop': 4,
      \ })
