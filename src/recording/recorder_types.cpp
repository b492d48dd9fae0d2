#include "recording/recorder.hpp"

namespace retina {

// Each is defined in the file of its recorder.
RecorderType temporal_multimeter();
RecorderType temporal_all_multimeter();
RecorderType spatial_multimeter();
RecorderType matrix_multimeter();
RecorderType linear_nonlinear_multimeter();
RecorderType harmonics_multimeter();
RecorderType sta_multimeter();
RecorderType sequence_output();
RecorderType spike_output();
RecorderType spike_times_output();
RecorderType gaze_output();

const std::vector<RecorderType>& multimeter_types() {
  static const std::vector<RecorderType> types{
      temporal_multimeter(), temporal_all_multimeter(),     spatial_multimeter(),
      matrix_multimeter(),   linear_nonlinear_multimeter(), harmonics_multimeter(),
      sta_multimeter()};
  return types;
}

const std::vector<RecorderType>& output_types() {
  static const std::vector<RecorderType> types{sequence_output(), spike_output(),
                                               spike_times_output(), gaze_output()};
  return types;
}

}  // namespace retina
