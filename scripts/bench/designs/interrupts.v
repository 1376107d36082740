// Collects four interrupt lines until each is acknowledged.
module interrupts(
  input clk,
  input rst,    // 2%
  input pulse,  // 30%
  input write,  // 10%
  input ack,    // 40%
  input [3:0] lines,
  input [3:0] word,
  output reg [3:0] pending = 0,
  output reg [3:0] mask = 0,
  output reg irq = 0
);
  always @(posedge clk)
    if (rst) begin
      pending <= 0;
      mask <= 0;
      irq <= 0;
    end else begin
      if (write) mask <= word;
      if (pulse) pending <= pending | lines;
      else if (ack) pending <= pending & ~word;
      irq <= pending != 0 && !ack;
    end
endmodule
