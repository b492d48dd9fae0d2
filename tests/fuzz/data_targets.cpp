#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text.hpp"
#include "formats/csv.hpp"
#include "formats/image_file.hpp"
#include "formats/image_stream.hpp"
#include "formats/npy_reader.hpp"
#include "targets.hpp"

namespace retina::fuzz {
namespace {

class FileInMemory {
 public:
  explicit FileInMemory(std::string_view bytes) : file_(memfd_create("input", MFD_CLOEXEC)) {
    expect(pwrite(file_.get(), bytes.data(), bytes.size(), 0) == std::ssize(bytes),
           "the input is stored");
  }

  [[nodiscard]] int descriptor() const { return file_.get(); }
  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(file_.get()); }

 private:
  Descriptor file_;
};

void look_at(const Picture& picture) {
  expect(picture.size() > 0 && picture.white > 0, "a frame has pixels and a scale");
  expect(picture.with_samples([&](const auto* samples) {
    return std::all_of(samples, samples + picture.size(),
                       [](double value) { return std::isfinite(value); });
  }),
         "a frame is finite");
}

/// Decodes the last frame and the first, unless they are too large to be quick.
void read_frames(const FileInMemory& file) {
  BinaryInput input(file.path(), "image");
  const ImageHeader header = read_image_header(input);
  if (header.width * header.height > 1 << 18) return;
  ImageFile frames(std::move(input), header);
  for (const std::int64_t frame : {header.frames - 1, std::int64_t{0}}) {
    const Picture picture = frames.read(frame);
    expect(picture.width == header.width && picture.height == header.height,
           "a frame has the size that its header gives");
    look_at(picture);
  }
}

}  // namespace

void csv(std::string_view bytes) {
  const CsvTable table({"table.csv", decode_text(bytes)});
  expect(table.header().empty() || table.header().size() == table.columns(),
         "each column has a heading, or none has");
  for (std::size_t column = 0; column < std::min<std::size_t>(table.columns(), 4); ++column) {
    accepts(
        [&] { expect(std::ranges::is_sorted(table.rising_numbers(column)), "a column rises"); });
    accepts([&] {
      for (std::size_t row = 0; row < table.rows(); ++row)
        expect(std::isfinite(table.number_if_any(row, column).value_or(0)), "a number is finite");
    });
  }
  accepts([&] { expect(table.column("value") < table.columns(), "a column is in the table"); });
}

void inr(std::string_view bytes) {
  if (!bytes.starts_with("#INRIMAGE")) throw InputError("this is for another target");
  read_frames(FileInMemory(bytes));
}

void npy(std::string_view bytes) {
  const FileInMemory file(bytes);
  if (bytes.starts_with("\x93NUMPY")) accepts([&] { read_frames(file); });
  const NumberArray array = read_npy(file.path());
  expect(std::reduce(array.shape.begin(), array.shape.end(), 1, std::multiplies()) ==
             std::ssize(array.values),
         "an array fills its shape");
}

// As a stream, and else as a file: so every reader of headers gets its turn.
void stream(std::string_view bytes) {
  const FileInMemory file(bytes);
  const bool is_stream = accepts([&] {
    ImageStream images(file.descriptor(), "the stream", [] { return false; });
    while (images.advance()) look_at(images.decode());
  });
  if (!is_stream) read_frames(file);
}

}  // namespace retina::fuzz
