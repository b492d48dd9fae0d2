#pragma once

#include <map>
#include <string>
#include <vector>

#include "kernels/arithmetic.hpp"
#include "stimuli/gamma_decoder.hpp"

namespace retina {

/// Turns the stimulus's frames into the built-in sources that a graph uses, some steps at a time.
class Feed {
 public:
  Feed(Stimulus& stimulus, Precision precision, ColourModel colours)
      : stimulus_(stimulus),
        layout_{stimulus.grid(), precision},
        decodes_gamma_(colours == ColourModel::srgb) {}

  [[nodiscard]] const Layout& layout() const { return layout_; }

  /// What the source `id` plays. The reference stays valid, and prepare() refills it.
  const Mixtures& subscribe(const std::string& id, const Channel& channel);

  /// Likewise the frames themselves, for a module that samples them.
  const Frames& subscribe_to_frames();

  [[nodiscard]] Step steps() const { return stimulus_.steps(); }
  [[nodiscard]] std::size_t sources() const { return sources_.size(); }

  /// Readies the steps from `first` up to `end`. If a later frame cannot be read, returns the step
  /// that needs it, so that the steps before can still be run; otherwise returns `end`, or the
  /// stimulus's end if that is earlier.
  Step prepare(int trial, Step first, Step end);

 private:
  struct Plane {
    std::int64_t key;
    AlignedBytes cells;
  };

  struct Source {
    Channel channel;
    Mixtures mixtures;
    std::vector<Plane> planes;  ///< Those in use, the newest last.
    std::vector<AlignedBytes> spare;
  };

  static void free_old_planes(Source& source);
  void keep(Frame frame);
  void add_step(const Frame& frame, const std::vector<Source*>& sources);
  const std::byte* plane_of(Source& source, const Frame::Term& term);

  Stimulus& stimulus_;
  Layout layout_;
  bool decodes_gamma_;
  GammaDecoder decoder_;
  std::optional<Frames> frames_;
  std::map<std::int64_t, Picture> pictures_;  ///< Of those frames, by key.
  std::map<std::string, Source> sources_;
  std::vector<Source*> driving_;
  std::vector<Source*> showing_;
};

}  // namespace retina
