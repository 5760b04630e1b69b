call vigrid#ftplugin#set({
      \ 'commentstring': '-- %s',
      \ 'comments': ':---,:--',
      \ 'formatoptions': 'croqlj',
      \ 'suffixesadd': '.lua',
      \ })
