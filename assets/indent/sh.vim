call vigrid#indent#by(#{
      \ opens: '\%(\%(^\|[;&|]\s*\)\%(do\|then\|else\)\|^case\s.*\sin\|[{(]\)$\|^[^[:blank:]()]\+\%(\s*|\s*\S\+\)*)$',
      \ closes: '^\%(\%(done\|fi\|else\|elif\|esac\)\>\|[})]\)',
      \ leaves: '^;;$\|^[^)]*;;$',
      \ unfinished: '\%(\\\|&&\||\)$',
      \ document: '<\@1<!<<-\=\s*[''"\\]\=\zs\h\w*',
      \ words: 'done fi else elif esac',
      \ brackets: 0,
      \ })
