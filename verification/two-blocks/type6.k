*KEYWORD
*TITLE
Type 6: nodes tied to a surface
$ The supports carry PX and PY, and the slave nodes do not move on the master.
*PARAMETER
C pair,shell-solid
R px,3.1,R py,-10,I shlthk,0,R end,0.5
*INCLUDE
parts/common.k
*CONTACT_TIED_NODES_TO_SURFACE
$ ssid,msid,sstyp,mstyp
2,1,4,0
0
1,1
*END
