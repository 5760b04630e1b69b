call vigrid#ftplugin#set({
      \ 'commentstring': '// %s',
      \ 'comments': 's1:/*,mb:*,ex:*/,:///,://!,://',
      \ 'formatoptions': 'croqlj',
      \ 'suffixesadd': '.rs',
      \ 'expandtab': 1,
      \ 'shiftwidth': 4,
      \ 'softtabstop': 4,
      \ })
