//! The words that cannot name a variable in the formulas of each tool.

use super::syntaxes::Syntax;

/// From annex B of IEEE 1800.
const SYSTEM_VERILOG: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle \
    checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase \
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endspecify endsequence endtable \
    endtask enum event eventually expect export extends extern final first_match for force \
    foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone \
    ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
    instance int integer interconnect interface intersect join join_any join_none large let \
    liblist library local localparam logic longint macromodule matches medium modport module \
    nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output \
    package packed parameter pmos posedge primitive priority program property protected pull0 \
    pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase \
    randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos \
    rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared \
    sequence shortint shortreal showcancelled signed small soft solve specify specparam static \
    string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on \
    table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 \
    tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped \
    use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard \
    wire with within wor xnor xor";
/// The reserved words of SPIN's formulas and of Promela.
const SPIN: &str = "\
    D_proctype U V W X active always assert atomic bit bool break byte c_code c_decl c_expr \
    c_state c_track chan d_step do else empty enabled equivalent eval eventually false fi for \
    full get_priority goto hidden if implies in init inline int len local ltl mtype nempty never \
    next nfull not notrace np_ od of pc_value pid printf printm priority proctype provided \
    release return run select set_priority short show skip stronguntil timeout trace true \
    typedef unless unsigned until weakuntil xr xs";
/// The reserved words of NuSMV, and those that nuXmv adds.
const NUSMV: &str = "\
    A ABF ABG AF AG ASSIGN AX Array BU COMPASSION COMPID COMPUTE COMPWFF CONSTANTS CONSTARRAY \
    CONSTRAINT CTLSPEC CTLWFF DEFINE E EBF EBG EF EG EX F FAIRNESS FALSE FROZENVAR FUN G H IN \
    INIT INVAR INVARSPEC ISA ITYPE IVAR Integer JUSTICE LTLSPEC LTLWFF MAX MDEFINE MIN MIRROR \
    MODULE NAME NEXTWFF O PARSYNTH PRED PREDICATES PSLSPEC PSLWFF READ Real S SAT SIMPWFF SPEC T \
    TRANS TRUE U URGENT V VALID VAR WRITE Word X Y Z abs acos array asin at atan bool boolean \
    case clock continuous cos count esac exp extend floor in init integer itype last ln max min \
    mod next noncontinuous of pi pow process real resize self signed sin sizeof sqrt swconst tan \
    time time_since time_until toint typeof union unsigned uwconst word word1 xnor xor";
const OWL: &str = "false ff true tt xor";

pub(super) fn is_keyword(name: &str, syntax: Syntax) -> bool {
    let keywords = match syntax {
        Syntax::Sva => SYSTEM_VERILOG,
        Syntax::Spin => SPIN,
        Syntax::NuSmv => NUSMV,
        Syntax::Owl => OWL,
        Syntax::Spot => return false,
    };
    keywords.split(' ').any(|keyword| keyword == name)
}
