*KEYWORD
*TITLE
An elastic block scatters a wall of rigid ones
$ Units: mm, ms, kg. So forces are in kN, stresses in GPa, energies in J and
$ speeds in m/s.
$
$ After the second demonstration of Whirley and Engelmann (1993), with
$ dimensions of our own. Each of the 36 blocks is one element, so most of them
$ meet edge to edge, which a contact of nodes alone would let through. They start
$ slightly apart, and nothing names which will touch which. Contact stops the
$ hardest blows outright, as if they were plastic, so it absorbs much energy.
*PARAMETER
R speed,15
*CONTROL_TERMINATION
100
$ The mesh file also holds the blocks' parts, 101 to 136.
*INCLUDE
meshes/wall-of-blocks.k
*PART
ram
$ pid,secid,mid,eosid,hgid
1,1,1,0,1
*SECTION_SOLID
1,1
*HOURGLASS
$ hgid,ihq,qm
1,6,1
*MAT_ELASTIC
$ mid,ro,e,pr
1,7.85e-6,20,0.3
*MAT_RIGID
2,2e-6,20,0.2
0
0
*INITIAL_VELOCITY_GENERATION
$ pid,styp,omega,vx,vy,vz
1,2,0,&speed,0.5,0
0
$ The ground, and gravity
*RIGIDWALL_PLANAR
0
0,0,0,0,0,1,0.4
*LOAD_BODY_Z
1,9.81e-3
*DEFINE_CURVE
1
0,1
1000,1
$ Everything touches everything, with a friction of 0.3.
*CONTACT_AUTOMATIC_SINGLE_SURFACE
0,0,5
0.3,0.3
*DATABASE_BINARY_D3PLOT
2
*END
