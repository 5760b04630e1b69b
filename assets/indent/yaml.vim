call vigrid#indent#by(#{
      \ opens: '\%(:\|[|>][-+]\=\)$\|^- \S.*:',
      \ aligns: 1,
      \ })
