// a list
+incdir+.+$(IP) +define+A=\"b\"+C /* no */ -DX=1 -I ${IP}
-work lib -93 --top t -gN=1 -sv
"README.md" # last
