call vigrid#indent#by(#{
      \ opens: '\%(\<\%(do\|then\|repeat\|else\)\|\<function\>[^()]*([^()]*)\)$',
      \ closes: '^\%(end\|else\|elseif\|until\)\>',
      \ words: 'end else elseif until',
      \ })
