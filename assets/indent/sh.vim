call vigrid#indent#by(#{
      \ opens: '\%(\<\%(do\|then\|else\|in\)\|{\)$\|^[^[:blank:]()]\+\%(\s*|\s*\S\+\)*)$',
      \ closes: '^\%(\%(done\|fi\|else\|elif\|esac\)\>\|}\)',
      \ leaves: '^;;$\|^[^)]*;;$',
      \ unfinished: '\%(\\\|&&\||\)$',
      \ words: 'done fi else elif esac',
      \ brackets: 0,
      \ })
