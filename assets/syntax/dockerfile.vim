" Colours for Dockerfile.
syntax match Statement /\c^\s*\%(add\|arg\|cmd\|copy\|entrypoint\|env\|expose\|from\|healthcheck\|label\|onbuild\|run\|shell\|stopsignal\|user\|volume\|workdir\)\>/
syntax match Identifier /\$\%(\h\w*\|{[^}]*}\)/
call vigrid#syntax#strings(['"', "'"])
call vigrid#syntax#comments('^\s*#')
