*KEYWORD
$ The two-block problem of McMichael (2006), in any consistent units.
$ An upper body (part 2) is pressed onto a lower block by the force PY, ramped
$ over t = 0 to 0.1, and then pushed sideways by PX, ramped over t = 0.3 to 0.4.
$
$ The deck that includes this file sets:
$   PAIR     the bodies, upper first: a file in this folder
$   PX, PY   the forces
$   SHLTHK   1 if shells touch with their outer faces
$   END      the end time
*INCLUDE
<&pair>.k
*CONTROL_TERMINATION
&end
*CONTROL_CONTACT
0.1,0,1,&shlthk
0,0,0,0,4,1
$ 5% of critical at 150 radians a second
*DAMPING_GLOBAL
0,15
*SECTION_SOLID
1,1
*HOURGLASS
1,6,1
*SECTION_SHELL
2,2,0.833333,5
0.1,0.1,0.1,0.1
*MAT_ELASTIC
2,0.1,1000,0.1
*HOURGLASS
2,2,0.1
$ The forces are body loads on the upper body, whose mass is 0.01.
$ A positive base acceleration pushes the negative way.
*SET_PART_LIST
2
2
*LOAD_BODY_PARTS
2
*LOAD_BODY_Y
1,100
*LOAD_BODY_X
2,-100
*DEFINE_CURVE
1
0,0
0.1,&py
9,&py
*DEFINE_CURVE
2
0,0
0.3,0
0.4,&px
9,&px
*DATABASE_RCFORC
0.001
*DATABASE_SPCFORC
0.001
*DATABASE_NODOUT
0.01
*DATABASE_HISTORY_NODE_SET
2
*DATABASE_BINARY_D3PLOT
0.05
*END
