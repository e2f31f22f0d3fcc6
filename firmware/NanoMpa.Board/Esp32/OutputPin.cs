using System.Device.Gpio;

namespace NanoMpa.Board
{
    /// <summary>An output that opens on first use, so that a failure to open is a fault like any other and is tried again.</summary>
    internal sealed class OutputPin
    {
        private readonly GpioController _gpio;
        private readonly int _number;
        private GpioPin? _pin;
        private bool _isOutput;

        // The ESP32 cannot read an output back, and on nanoCLR each write leaves a PinValue as garbage.
        private bool _isKnown;
        private bool _isHigh;

        public OutputPin(GpioController gpio, int number)
        {
            _gpio = gpio;
            _number = number;
        }

        public void Write(bool isHigh)
        {
            if (!_isKnown || isHigh != _isHigh)
            {
                _isKnown = false;
                Drive(isHigh);
                _isHigh = isHigh;
                _isKnown = true;
            }
        }

        private void Drive(bool isHigh)
        {
            if (_pin == null)
            {
                _pin = _gpio.OpenPin(_number);
            }

            if (!_isOutput)
            {
                _pin.SetPinMode(PinMode.Output);
                _isOutput = true;
            }

            _pin.Write(isHigh);
        }
    }
}
