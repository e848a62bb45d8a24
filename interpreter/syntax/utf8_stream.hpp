#pragma once

#include <antlr4-runtime.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace structlang::syntax {

/// Lets the lexer read UTF-8 where it lies, with positions in bytes. ANTLR's own stream makes a copy in UTF-32.
class Utf8Stream final : public antlr4::CharStream {
 public:
  explicit Utf8Stream(std::string_view text) : text_(text) {}

  void consume() override { at_ = after(at_); }
  std::size_t LA(ssize_t count) override {
    std::size_t at = at_;
    for (; count > 1; --count) at = after(at);
    for (; count < 0; ++count) {
      if (at == 0) return EOF;
      while (--at > 0 && continues(at)) {
      }
    }
    if (at == text_.size()) return EOF;
    if (byte(at) < 0x80) return byte(at);
    const std::size_t end = std::min(after(at), at + 4);
    std::size_t character = byte(at) & (0x7FU >> (end - at));
    while (++at < end) character = character << 6U | (byte(at) & 0x3FU);
    return std::min<std::size_t>(character, 0x10FFFF);
  }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  std::size_t index() override { return at_; }
  void seek(std::size_t index) override { at_ = std::min(index, text_.size()); }
  std::size_t size() override { return text_.size(); }
  [[nodiscard]] std::string getSourceName() const override { return UNKNOWN_SOURCE_NAME; }
  std::string getText(const antlr4::misc::Interval& interval) override {
    return std::string(text_.substr(std::min(static_cast<std::size_t>(interval.a), text_.size()), interval.length()));
  }
  [[nodiscard]] std::string toString() const override { return std::string(text_); }

 private:
  [[nodiscard]] unsigned byte(std::size_t at) const { return static_cast<unsigned char>(text_[at]); }
  [[nodiscard]] bool continues(std::size_t at) const { return (byte(at) & 0xC0U) == 0x80; }
  [[nodiscard]] std::size_t after(std::size_t at) const {
    if (at == text_.size()) return at;
    while (++at < text_.size() && continues(at)) {
    }
    return at;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace structlang::syntax
