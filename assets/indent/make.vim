call vigrid#indent#by(#{
      \ opens: '^[^=\t]*:\%([^=]\|$\)',
      \ unfinished: '\\$',
      \ aligns: 1,
      \ brackets: 0,
      \ })
