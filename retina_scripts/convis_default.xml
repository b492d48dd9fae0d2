<?xml version="1.0"?>
<!-- The default configuration of convis 0.6.4, as it exports it: an ON and an OFF layer, with the
     feedback of the gain control turned off. docs/differences.md says how the results differ.
     Try: retina convis_default.xml, on input_sequences/moving_shapes at 4 steps per frame. -->
<retina-description-file>
  <retina temporal-step__sec="0.01" input-luminosity-range="255" pixels-per-degree="5">
    <outer-plexiform-layer>
      <linear-version center-sigma__deg="0.05" center-tau__sec="0.01"
                      surround-sigma__deg="0.15" surround-tau__sec="0.004"
                      opl-amplification="10" opl-relative-weight="1" leaky-heat-equation="1">
        <undershoot relative-weight="0.8" tau__sec="0.1"/>
      </linear-version>
    </outer-plexiform-layer>
    <contrast-gain-control opl-amplification__Hz="50" bipolar-inert-leaks__Hz="50"
                           adaptation-sigma__deg="0.2" adaptation-tau__sec="0.005"
                           adaptation-feedback-amplification__Hz="0"/>
    <ganglion-layer sign="1" transient-tau__sec="0.02" transient-relative-weight="0.7"
                    bipolar-linear-threshold="0" value-at-linear-threshold__Hz="37"
                    bipolar-amplification__Hz="100" sigma-pool__deg="0">
      <spiking-channel g-leak__Hz="50" sigma-V="0.1" refr-mean__sec="0.003" refr-stdev__sec="0">
        <square-array size-x__deg="4" size-y__deg="4" uniform-density__inv-deg="20"/>
      </spiking-channel>
    </ganglion-layer>
    <ganglion-layer sign="-1" transient-tau__sec="0.02" transient-relative-weight="0.7"
                    bipolar-linear-threshold="0" value-at-linear-threshold__Hz="37"
                    bipolar-amplification__Hz="100" sigma-pool__deg="0">
      <spiking-channel g-leak__Hz="50" sigma-V="0.1" refr-mean__sec="0.003" refr-stdev__sec="0">
        <square-array size-x__deg="4" size-y__deg="4" uniform-density__inv-deg="20"/>
      </spiking-channel>
    </ganglion-layer>
  </retina>
</retina-description-file>
