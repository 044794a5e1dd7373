*KEYWORD
*TITLE
Type 2: tied surfaces
$ The supports carry PX and PY, and the slave nodes do not move on the master.
*PARAMETER
C pair,solid-solid
R px,3.1,R py,10,I shlthk,0,R end,0.5
*INCLUDE
parts/common.k
*CONTACT_TIED_SURFACE_TO_SURFACE
$ ssid,msid,sstyp,mstyp
2,1,0,0
0
1,1
*END
