*KEYWORD
*TITLE
Type 1: sliding only
$ The upper body slides without friction, and neither sinks in nor lifts off.
*PARAMETER
C pair,solid-solid
R px,0.31,R py,10,I shlthk,0,R end,0.5
*INCLUDE
parts/common.k
*CONTACT_SLIDING_ONLY
$ ssid,msid,sstyp,mstyp
2,1,0,0
0
1,1
*END
