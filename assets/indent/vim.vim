call vigrid#indent#by('^\%(if\|else\|elseif\|for\|while\|try\|catch\|finally\|fu\%[nction]\|def\)\>\%(.*|\s*end\)\@!', '^\%(end\l*\|else\|elseif\|catch\|finally\)\>')
