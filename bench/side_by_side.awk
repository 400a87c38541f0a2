# From the header of the module drop_in, prints a test bench that gives it and `top` the same random inputs. `resets` has
# PORT=LEVEL words; they are asserted at first, and then at random. Only output bits that the source knows are compared.
BEGIN {
    for (i = split(resets, words, " "); i > 0; i--) { split(words[i], parts, "="); level[parts[1]] = parts[2] }
    print "`timescale 1ns / 10ps\nmodule bench;\n  integer cycle, i, known = 0, wrong = 0, unknown = 0;"
    print "  task compare(input wanted, input got);\n    if (wanted === 1'b0 || wanted === 1'b1) begin"
    print "      known = known + 1;\n      if (got === !wanted) wrong = wrong + 1;"
    print "      else if (got !== wanted) unknown = unknown + 1;\n    end\n  endtask"
}
$1 == "input" || $1 == "output" {
    name = $NF
    sub(/,$/, "", name)
    range = $3 ~ /^\[/ ? $3 : "[0:0]"
    if ($1 == "output") {
        printf "  wire %s %s_source, %s_hardened;\n", range, name, name
        split(substr(range, 2), ends, ":")
        compared = compared sprintf("      for (i = %d; i <= %d; i = i + 1) compare(%s_source[i], %s_hardened[i]);\n", ends[2], ends[1], name, name)
    } else {
        printf "  reg %s %s;\n", range, name
        if (name in level) driven = driven sprintf("      %s = (cycle < 8 || {$random} %% (%s == %d ? 2 : 150) == 0) == %d;\n", name, name, level[name], level[name])
        else if (name != clock) driven = driven sprintf("      %s = {$random, $random};\n", name)
    }
    pins = pins (pins ? ", " : "") "." name "(" name ($1 == "output" ? "_SIDE" : "") ")"
}
END {
    source = hardened = pins
    gsub(/_SIDE/, "_source", source)
    gsub(/_SIDE/, "_hardened", hardened)
    printf "  %s source (%s);\n  drop_in hardened (%s);\n", top, source, hardened
    printf "  initial begin\n    for (cycle = 0; cycle < 2000; cycle = cycle + 1) begin\n      #10 %s = 0;\n      #10;\n", clock
    printf "%s      #10;\n%s      %s = 1;\n    end\n", driven, compared, clock
    print "    $display(\"%0d bits: %0d wrong, %0d unknown\", known, wrong, unknown);\n    $finish;\n  end\nendmodule"
}
