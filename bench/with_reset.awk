# Turns an ITC'99 .bench file into a Verilog module `core`, with the synchronous reset `rst` that the format lacks.
BEGIN { FS = "[ ,()=\r]+"; split("AND & NAND & OR | NOR | NOT & BUF &", words, " ") }
NR == 1 { for (i = 1; i in words; i += 2) operator[words[i]] = words[i + 1] }
$1 == "INPUT" || $1 == "OUTPUT" {
    ports = ports ", " tolower($1) " wire " ($1 == "OUTPUT" ? "out_" : "") $2
    if ($1 == "OUTPUT") body = body "  assign out_" $2 " = " $2 ";\n"
}
$2 == "DFF" {
    declarations = declarations "  reg " $1 ";\n"
    body = body "  always @(posedge clk) " $1 " <= !rst && " $3 ";\n"
}
$2 in operator && !/^#/ {
    value = $3
    for (i = 4; $i != ""; i++) value = value " " operator[$2] " " $i
    declarations = declarations "  wire " $1 ";\n"
    body = body "  assign " $1 " = " ($2 ~ /^N/ ? "~" : "") "(" value ");\n"
}
END { printf "module core (input wire clk, input wire rst%s);\n%s%sendmodule\n", ports, declarations, body }
