extern "C" void consume(int value);

static volatile int shared = 22;

namespace geometry {
enum class Unit : unsigned char { metre = 1, inch = 200 };
int made = 2;

struct Named {
  int id;
  Unit unit;
};

struct Sized {
  int id;
  short width;
};

class Box : public Named, public Sized {
 public:
  static const int faces = 6;
  static int count;
  int depth;
  int volume(const int &height);
};

int Box::count = 9;

__attribute__((noinline)) int Box::volume(const int &height) {
  int base = width * depth;
  consume(base + count++ + made++);
  return base * height;
}

template <typename T> __attribute__((noinline)) T twice(T value) {
  consume(value);
  return value + value;
}
}  // namespace geometry

geometry::Box box = {{1, geometry::Unit::inch}, {2, 30}, 4};

extern "C" __attribute__((noinline)) int shapes(int seed) {
  int height = shared;
  geometry::Box &chosen = box;
  auto add = [&](int more) __attribute__((noinline)) { return consume(more), height + more; };
  return chosen.volume(height) + geometry::twice<short>(seed) + add(seed);
}
