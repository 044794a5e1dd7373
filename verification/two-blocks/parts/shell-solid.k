*KEYWORD
*PARAMETER_EXPRESSION
R gap     0.05*shlthk
*INCLUDE
lower-block.k
upper-shell.k
*END
