using System;
using System.Device.Gpio;
using System.Threading;
using NanoMpa.Board;

namespace PinSensor
{
    /// <summary>Sends "1" while the Heltec's PRG button is held, and else "0".</summary>
    public static class Program
    {
        private const int ButtonGpio = 0;

        public static void Main()
        {
            GpioPin button = new GpioController().OpenPin(ButtonGpio, PinMode.InputPullUp);
            Node node = Node.Start();
            var reading = new byte[1];
            while (true)
            {
                reading[0] = (byte)(button.Read() == PinValue.Low ? '1' : '0');
                int count = node.Send(reading);
                while (!node.WasHeard)
                {
                    Thread.Sleep(node.Poll());
                }

                Console.WriteLine("Reading " + count + " was heard.");
            }
        }
    }
}
