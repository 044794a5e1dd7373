*KEYWORD
$ Shells that share the nodes of the lower block's top.
*PART
lower shell
3,2,2,0,2
*ELEMENT_SHELL
51,3,25,29,30,26
52,3,26,30,31,27
53,3,27,31,32,28
54,3,29,33,34,30
55,3,30,34,35,31
56,3,31,35,36,32
*END
