<?xml version="1.0"?>
<!-- The centre of a primate retina. Parvo cells are many, small and sustained. Magno cells are few,
     pool more widely, and answer change only. Fields and spacings grow outside the fovea.
     Try: retina primate_parvo_magno.xml, on input_sequences/moving_shapes at 8 steps per frame. -->
<retina-description-file>
  <retina temporal-step__sec="0.005" input-luminosity-range="255" pixels-per-degree="16">
    <log-polar-scheme fovea-radius__deg="0.8" scaling-factor-outside-fovea__inv-deg="0.9"/>
    <outer-plexiform-layer>
      <linear-version center-sigma__deg="0.04" center-tau__sec="0.012" center-n__uint="1"
                      surround-sigma__deg="0.14" surround-tau__sec="0.008"
                      opl-amplification="8" opl-relative-weight="1"/>
    </outer-plexiform-layer>
    <contrast-gain-control opl-amplification__Hz="120" bipolar-inert-leaks__Hz="12"
                           adaptation-sigma__deg="0.18" adaptation-tau__sec="0.012"
                           adaptation-feedback-amplification__Hz="70"/>
    <!-- Parvo ON -->
    <ganglion-layer sign="1" transient-tau__sec="0.04" transient-relative-weight="0.5"
                    value-at-linear-threshold__Hz="55" bipolar-amplification__Hz="90" sigma-pool__deg="0">
      <spiking-channel g-leak__Hz="50" sigma-V="0.1" refr-mean__sec="0.003" random-init="1">
        <circular-array fovea-density__inv-deg="16"/>
      </spiking-channel>
    </ganglion-layer>
    <!-- Parvo OFF -->
    <ganglion-layer sign="-1" transient-tau__sec="0.04" transient-relative-weight="0.5"
                    value-at-linear-threshold__Hz="55" bipolar-amplification__Hz="90" sigma-pool__deg="0">
      <spiking-channel g-leak__Hz="50" sigma-V="0.1" refr-mean__sec="0.003" random-init="1">
        <circular-array fovea-density__inv-deg="16"/>
      </spiking-channel>
    </ganglion-layer>
    <!-- Magno ON -->
    <ganglion-layer sign="1" transient-tau__sec="0.025" transient-relative-weight="1"
                    value-at-linear-threshold__Hz="45" bipolar-amplification__Hz="450" sigma-pool__deg="0.12">
      <spiking-channel g-leak__Hz="50" sigma-V="0.1" refr-mean__sec="0.003" random-init="1">
        <circular-array fovea-density__inv-deg="7"/>
      </spiking-channel>
    </ganglion-layer>
    <!-- Magno OFF -->
    <ganglion-layer sign="-1" transient-tau__sec="0.025" transient-relative-weight="1"
                    value-at-linear-threshold__Hz="45" bipolar-amplification__Hz="450" sigma-pool__deg="0.12">
      <spiking-channel g-leak__Hz="50" sigma-V="0.1" refr-mean__sec="0.003" random-init="1">
        <circular-array fovea-density__inv-deg="7"/>
      </spiking-channel>
    </ganglion-layer>
  </retina>
</retina-description-file>
