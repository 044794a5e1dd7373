*KEYWORD
*TITLE
Type 7: shell edge tied to a shell
$ The supports carry PX and PY, and the slave nodes do not move on the master.
*PARAMETER
C pair,edge-shell
R px,0,R py,-10,I shlthk,0,R end,0.5
*INCLUDE
parts/common.k
*CONTACT_TIED_SHELL_EDGE_TO_SURFACE
$ ssid,msid,sstyp,mstyp
2,1,4,0
0
1,1
*END
