call vigrid#indent#by(#{
      \ opens: ':$',
      \ closes: '^\%(else\|elif\|except\|finally\)\>',
      \ leaves: '^\%(break\|continue\|pass\|raise\|return\)\>',
      \ unfinished: '\\$',
      \ words: 'else: elif except finally:',
      \ aligns: 1,
      \ })
