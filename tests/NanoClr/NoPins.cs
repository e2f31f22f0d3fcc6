namespace System.Device.Gpio
{
    // Just enough for the board layer and the example to run without nanoFramework's library. An input flips at each read.
    internal enum PinMode
    {
        Output,
        InputPullUp,
    }

    internal enum PinValue
    {
        Low,
        High,
    }

    internal sealed class GpioController
    {
        public GpioPin OpenPin(int number, PinMode mode = PinMode.Output) => new();
    }

    internal sealed class GpioPin
    {
        private bool _isHigh;

        public PinValue Read() => (_isHigh = !_isHigh) ? PinValue.High : PinValue.Low;

        public void SetPinMode(PinMode mode)
        {
        }

        public void Write(bool isHigh) => _isHigh = isHigh;

        public void Toggle() => _isHigh = !_isHigh;
    }
}
