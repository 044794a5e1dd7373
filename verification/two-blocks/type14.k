*KEYWORD
*TITLE
Type 14: automatic contact among some parts
$ The upper body sticks until the friction is 3.0, and then slides against
$ little more than 2.5.
*PARAMETER
C pair,solid-solid
R px,3.1,R py,10,I shlthk,1,R end,0.5
R decay,2
*INCLUDE
parts/common.k
*SET_PART_LIST_GENERATE
1
1,3
*CONTACT_AUTOMATIC_SINGLE_SURFACE
$ ssid,msid,sstyp,mstyp
1,0,2,0
$ fs,fd,dc
0.3,0.25,&decay
$ sfs,sfm
10,10
*END
