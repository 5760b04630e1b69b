call vigrid#ftplugin#set({
      \ 'commentstring': '# %s',
      \ 'comments': 'b:#',
      \ 'formatoptions': 'croqlj',
      \ 'suffixesadd': '.rb',
      \ })
