#include "semantics/named_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>

#include "base/encoding.hpp"
#include "base/names.hpp"

namespace structlang::semantics {
namespace {

namespace fs = std::filesystem;

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

/// Messages quote a file's lines, so a design from someone else must not be able to name just any file, nor link to it.
bool has_ending(const fs::path& path, const std::vector<std::string>& endings) {
  const auto fits = [&](const fs::path& each) {
    return std::find(endings.begin(), endings.end(), lower_case(each.extension().string())) != endings.end();
  };
  std::error_code failed;
  const fs::path target = fs::canonical(path, failed);
  return endings.empty() || (fits(path) && (failed || fits(target)));
}

std::optional<Diagnostic> past_limits(const Sources& sources, std::size_t first, Span from) {
  std::size_t bytes = 0;
  for (auto file = static_cast<std::uint32_t>(first); file < sources.size(); ++file)
    bytes += sources[file].text().size();
  if (sources.size() - first >= most_files)
    return error_at(from, "limit", "the design passes the limit of 1,000 files");
  if (bytes > most_bytes) return error_at(from, "limit", "the design's files pass the limit of 64 MB in all");
  return std::nullopt;
}

}  // namespace

std::optional<std::string> read_from_disk(const fs::path& path) {
  // Opening a device may act on it, and opening a pipe may wait for ever.
  struct stat status {};
  const auto is_sound = [&] { return S_ISREG(status.st_mode) && status.st_size <= static_cast<off_t>(largest_file); };
  if (stat(path.c_str(), &status) != 0 || !is_sound()) return std::nullopt;
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  ssize_t count = fstat(file, &status) == 0 && is_sound() ? 1 : -1;
  if (count > 0) bytes.reserve(static_cast<std::size_t>(status.st_size));
  // Some files are longer than they say.
  while (count > 0 && bytes.size() <= largest_file) {
    do {
      count = read(file, buffer.data(), buffer.size());
    } while (count < 0 && errno == EINTR);
    if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
  close(file);
  return count == 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

fs::path path_named(const std::string& written, Span place, const Sources& sources) {
  // The source of a --set has no folder in its name, which leaves the working folder.
  const fs::path folder = place.known() ? fs::path(sources[place.file].name()).parent_path() : "";
  std::string forward = written;
  std::replace(forward.begin(), forward.end(), '\\', '/');
  // Windows divides a path with backslashes, and macOS stores the accents of a name apart from their letters.
  for (const std::string& spelling : {written, forward, with_accents(forward, true), with_accents(forward, false)}) {
    std::error_code ignored;
    if (fs::path path = (folder / spelling).lexically_normal(); fs::exists(path, ignored)) return path;
  }
  return (folder / forward).lexically_normal();
}

std::string why_unreadable(const fs::path& path, Span from) {
  std::error_code failed;
  const fs::file_status status = fs::status(path, failed);
  if (fs::is_directory(status)) return "it is a folder";
  if (fs::is_other(status)) return "it is a device, a pipe or a socket, and only plain files are read";
  if (fs::is_regular_file(status)) {
    return fs::file_size(path, failed) > largest_file ? "it passes the limit of 16 MB for a file"
           : access(path.c_str(), R_OK) != 0          ? "you have no permission to read it"
                                                      : "reading it failed";
  }
  if (status.type() != fs::file_type::not_found) return failed.message();
  const std::string wanted = lower_case(canonical_text(path.filename().string()));
  for (fs::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", failed);
       !failed && entry != end(entry); entry.increment(failed)) {
    const fs::path name = entry->path().filename();
    if (name != path.filename() && lower_case(canonical_text(name.string())) == wanted)
      return fmt::format("there is `{}`, which differs in its capitals or its alphabet", name.string());
  }
  return from.known() ? "there is no such file; a path is relative to the file that names it" : "there is no such file";
}

std::optional<std::uint32_t> add_source(Program& program, const FileReader& read, const fs::path& path, Span from,
                                        const std::vector<std::string>& endings, Diagnostics& diagnostics) {
  const std::string name = path.generic_string();
  const auto refuse = [&](Diagnostic diagnostic) {
    program.faulty = true;
    diagnostics.add(std::move(diagnostic));
    return std::nullopt;
  };
  const auto unreadable = [&](const std::string& hint) {
    return refuse(error_at(from, "missing-file", fmt::format("cannot read `{}`", name)).hinting(hint));
  };
  if (const auto excess = past_limits(program.sources, program.library->sources.size(), from)) return refuse(*excess);
  std::error_code ignored;
  if (!has_ending(path, endings)) {
    return unreadable(fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)
                          ? why_unreadable(path, from)
                          : "its name, and that of any file that it links to, must end in " + listed(endings));
  }
  const std::optional<std::string> bytes = read(path);
  if (!bytes) return unreadable(why_unreadable(path, from));
  DecodedText decoded = decode_text(*bytes);
  if (!decoded.readable)
    return refuse(
        error_at(from, "not-text", fmt::format("`{}` is not a text file", name)).hinting(why_not_text(*bytes)));
  const std::uint32_t number = program.sources.add({name, std::move(decoded.text)});
  if (!decoded.guessed.empty()) {
    diagnostics.add(warning_at({number, 0, 0}, "encoding",
                               fmt::format("this file is not UTF-8, and was read as {}", decoded.guessed))
                        .hinting("save it as UTF-8"));
  }
  return number;
}

}  // namespace structlang::semantics
