<?xml version="1.0"?>
<!-- ON and OFF X cells of the cat, a few degrees from the area centralis. They sum light linearly over
     their fields. At high contrast, gain control lowers their gain and advances their phase.
     Try: retina cat_x_cell.xml, on input_sequences/moving_shapes at 20 steps per frame. -->
<retina-description-file>
  <retina temporal-step__sec="0.002" input-luminosity-range="255" pixels-per-degree="4">
    <outer-plexiform-layer>
      <linear-version center-sigma__deg="0.3" center-tau__sec="0.012" center-n__uint="2"
                      surround-sigma__deg="1.1" surround-tau__sec="0.006"
                      opl-amplification="12" opl-relative-weight="0.95">
        <undershoot relative-weight="0.6" tau__sec="0.12"/>
      </linear-version>
    </outer-plexiform-layer>
    <contrast-gain-control opl-amplification__Hz="90" bipolar-inert-leaks__Hz="8"
                           adaptation-sigma__deg="1.2" adaptation-tau__sec="0.008"
                           adaptation-feedback-amplification__Hz="80"/>
    <ganglion-layer sign="1" transient-tau__sec="0.025" transient-relative-weight="0.6"
                    value-at-linear-threshold__Hz="60" bipolar-amplification__Hz="160">
      <spiking-channel g-leak__Hz="50" sigma-V="0.15" refr-mean__sec="0.002" refr-stdev__sec="0.0005"
                       random-init="1">
        <square-array uniform-density__inv-deg="1"/>
      </spiking-channel>
    </ganglion-layer>
    <ganglion-layer sign="-1" transient-tau__sec="0.025" transient-relative-weight="0.6"
                    value-at-linear-threshold__Hz="60" bipolar-amplification__Hz="160">
      <spiking-channel g-leak__Hz="50" sigma-V="0.15" refr-mean__sec="0.002" refr-stdev__sec="0.0005"
                       random-init="1">
        <square-array uniform-density__inv-deg="1"/>
      </spiking-channel>
    </ganglion-layer>
  </retina>
</retina-description-file>
