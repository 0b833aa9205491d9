// Names that are not simply C's, or that several things share.
#define APART __attribute__((noinline))
#define INLINED static inline __attribute__((always_inline))

volatile int sink;

template <typename T, int N> struct Ring {
  static int made;
  APART void push(T value) {
    static volatile int pushes = N;
    sink = value + pushes + made++;
  }
};
template <typename T, int N> int Ring<T, N>::made = 10 * N;

namespace motor {
struct Driver {
  APART void start(int speed) { sink = speed; }
  APART void start(float share) { sink = share * 100; }
};
}  // namespace motor

namespace {
APART void start(int, int delay) { sink = delay + 1; }
}  // namespace

extern "C" APART void restart() { sink = 0; }

INLINED void poll(int weight) {
  static volatile int polls = 40;
  polls = polls + weight;
}

extern "C" APART void finished() { sink = -1; }

extern "C" int main() {
  Ring<float, 4>().push(sink);
  poll(1);
  Ring<char, 2>().push(sink);
  motor::Driver().start(sink);
  motor::Driver().start(0.5f * sink);
  start(0, sink);
  restart();
  poll(2);
  finished();
}
