/* The alternating bit protocol over a lossy channel. One step is one attempt to send a frame and get its answer. */

/* The user offers a message, and the channel loses the frame or its answer. */
bool offer, frame_lost, ack_lost;
/* The sender can take a message. The receiver hands one on, or drops a copy of one. */
bool ready, deliver, drop;

bool sending;
bit sent_bit, expected_bit;

inline step() {
  ready = !sending;
  deliver = sending && !frame_lost && sent_bit == expected_bit;
  drop = sending && !frame_lost && sent_bit != expected_bit;
  expected_bit = expected_bit ^ deliver;
  if
  :: ready -> sending = offer
  :: sending && !frame_lost && !ack_lost -> sending = false; sent_bit = !sent_bit
  :: else -> skip
  fi
}
