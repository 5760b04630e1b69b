call vigrid#indent#by('\<\%(then\|do\|else\|in\)$', '^\%(fi\|done\|else\|elif\|esac\)\>')
