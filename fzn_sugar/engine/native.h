// What Python has no words for: a growable C array and a 128-bit integer.
//
// Vec stands in for std::vector because its size is signed, it takes 16 bytes, and it never throws:
// compiled code that holds no GIL would swallow the exception and carry on with a broken state.
#pragma once
#include <Python.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

typedef __int128 int128_t;

// Hands over to fzn_sugar.engine.memory, which ends the run.
[[noreturn]] __attribute__((cold, noinline)) static void out_of_memory() {
    PyGILState_Ensure();
    if (PyObject* module = PyImport_ImportModule("fzn_sugar.engine.memory"))
        PyObject_CallMethod(module, "exhausted", nullptr);
    fputs("fzn-sugar: out of memory\n", stderr);
    _Exit(1);
}

#ifdef SUGAR_CHECKED
#define SUGAR_REQUIRE(condition) ((condition) ? (void)0 : abort())
#else
#define SUGAR_REQUIRE(condition) ((void)0)
#endif

// T must survive being moved byte by byte, as numbers, structs of them and Vec itself do.
template <class T>
class Vec {
    T* items = nullptr;
    int32_t count = 0, capacity = 0;

    __attribute__((noinline)) void expand(int64_t needed) {
        int64_t room = std::max<int64_t>(needed, capacity + int64_t(capacity) / 2 + 2);
        room = std::min<int64_t>(room, INT32_MAX);
        void* moved = room < needed ? nullptr : realloc((void*)items, room * sizeof(T));
        if (!moved) out_of_memory();
        items = (T*)moved;
        capacity = room;
    }

public:
    Vec() = default;
    Vec(const Vec& other) { reserve(other.count); for (const T& item : other) push(item); }
    Vec(Vec&& other) { swap(other); }
    Vec& operator=(Vec other) { swap(other); return *this; }
    ~Vec() { clear(); free(items); }

    int32_t size() const { return count; }
    bool empty() const { return count == 0; }
    T* data() const { return items; }
    T* begin() const { return items; }
    T* end() const { return items + count; }
    T& operator[](int64_t i) const { SUGAR_REQUIRE(0 <= i && i < count); return items[i]; }
    T& back() const { return (*this)[count - 1]; }

    void reserve(int64_t n) { if (n > capacity) expand(n); }
    void push(T item) { reserve(int64_t(count) + 1); new (items + count++) T(std::move(item)); }
    T pop() { T item = std::move(back()); truncate(count - 1); return item; }
    void insert(int32_t i, T item) {
        reserve(int64_t(count) + 1);
        memmove((void*)(items + i + 1), items + i, (count++ - i) * sizeof(T));
        new (items + i) T(std::move(item));
    }
    void truncate(int32_t n) {
        SUGAR_REQUIRE(0 <= n && n <= count);
        for (int32_t i = n; i < count; i++) items[i].~T();
        count = n;
    }
    void clear() { truncate(0); }
    void release() { Vec().swap(*this); }
    void grow(int64_t n) { reserve(n); while (count < n) new (items + count++) T(); }
    void assign(int64_t n, T item) { clear(); reserve(n); while (count < n) push(item); }
    void swap(Vec& other) {
        std::swap(items, other.items);
        std::swap(count, other.count);
        std::swap(capacity, other.capacity);
    }

    void sort() { std::sort(begin(), end()); }
    // Sorts indices by their keys, and equal keys by index.
    void sort_by(const Vec<int64_t>& keys) {
        std::sort(begin(), end(), [&](T a, T b) {
            return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
        });
    }
};
