/* No C++ header may be forced on this file. */
int bridge(int class) { return class; }
