<!DOCTYPE f [<!ENTITY e "1">]><f><retina temporal-step__sec=“0.01”>
<outer-plexiform-layer><luminance-gain-control-version relative-weight-surround-center='0.2'/></outer-plexiform-layer>
<contrast-gain-control-custom transient-relative-weight='0.5'/><ganglion-layer/>
<ganglion-layer><spiking-channel-adap delta-g-adap__Hz='1' tau-g-adap__sec='0.1'><square-array size-x__deg='2' noise_pos='0.1'/>
<all-units><unit x-offset__deg='&#49;' mvaspike-id='1'/><unit mvaspike-id='0'/></all-units></spiking-channel-adap></ganglion-layer>
</retina></f>
